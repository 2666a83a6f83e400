glvet_python_tests()
