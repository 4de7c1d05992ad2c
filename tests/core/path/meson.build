plain_tests += {'move': {'sources': files('test-move.c')}}
plain_tests += {'knife': {'sources': files('test-knife.c')}}
plain_tests += {'drape': {'sources': files('test-drape.c')}}
