glvet_python_tests()

# The tests build these with other compilers. This only gives the linter their flags.
add_library(platform_programs OBJECT EXCLUDE_FROM_ALL copy_32_bit.c windows/copy.c)
