glvet_test_program(mismatch_scenes stage.c draws.c resources.c LIBRARIES headless EGL GL m)
glvet_unit_tests(glvet_validators)
glvet_python_tests()
