glvet_generate(tables constants.h ids.h function_table.c enum_table.c extension_table.c)
glvet_generate(payloads payload_table.c)
glvet_library(glvet_api . ${tables_sources} ${payloads_sources})
add_dependencies(glvet_api generate_tables generate_payloads)
