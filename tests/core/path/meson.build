plain_tests += {'move': {'sources': files('test-move.c')}}
plain_tests += {'knife': {'sources': files('test-knife.c')}}
