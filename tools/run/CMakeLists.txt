pkg_check_modules(elf REQUIRED IMPORTED_TARGET libelf)
target_link_libraries(glvet_tools PUBLIC PkgConfig::elf)
