#include "validators/check.h"

const Family compute_family = {0};
