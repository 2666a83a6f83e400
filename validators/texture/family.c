#include "validators/check.h"

const Family texture_family = {0};
