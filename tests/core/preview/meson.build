plain_tests += {'preview': {'sources': files('test-preview.c')}}
plain_tests += {'timeline': {'sources': files('test-timeline.c'), 'dependencies': devices_dep}}
