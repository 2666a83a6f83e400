#include "validators/check.h"

const Family shader_family = {0};
