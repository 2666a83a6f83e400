glvet_unit_tests(glvet_validators)
glvet_python_tests()
