plain_tests += {'move': {'sources': files('test-move.c')}}
