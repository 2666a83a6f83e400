#include "validators/check.h"

const Family futile_family = {0};
