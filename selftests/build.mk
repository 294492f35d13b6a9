include selftests/flawed.mk
