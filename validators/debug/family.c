#include "validators/check.h"

const Family debug_family = {0};
