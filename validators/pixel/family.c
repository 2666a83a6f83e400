#include "validators/check.h"

const Family pixel_family = {0};
