#include "validators/check.h"

const Family webgl_family = {0};
