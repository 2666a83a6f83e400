/* Sets this process's environment up so that the programs that it starts load the layer. */
#pragma once

#include <stdbool.h>

/* Exits with one line when the layer is not installed beside the command. */
void preload_layer(void);

bool has_32_bit_layer(void);
