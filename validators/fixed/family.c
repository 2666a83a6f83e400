#include "validators/check.h"

const Family fixed_family = {0};
