plain_tests += {'restart': {'sources': files('test-restart.c')}}
