plain_tests += {'preview': {'sources': files('test-preview.c')}}
