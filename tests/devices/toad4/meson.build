plain_tests += {}
