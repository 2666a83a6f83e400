#include "validators/check.h"

const Family draw_family = {0};
