glvet_generate(generator/tables.py constants.h ids.h function_table.c enum_table.c extension_table.c)
glvet_generate(generator/payloads.py payload_table.c)
glvet_generate(generator/semantics.py roles.h semantics_table.c)
glvet_library(glvet_api . ${tables_sources} ${payloads_sources} ${semantics_sources})
add_dependencies(glvet_api generate_tables generate_payloads generate_semantics)

# A fuzzer that traced each comparison in the search for the nearest name would do little else.
if(CMAKE_C_FLAGS MATCHES fuzzer)
    set_source_files_properties(names.c PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=fuzzer-no-link,undefined")
endif()
