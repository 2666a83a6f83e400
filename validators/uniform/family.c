#include "validators/check.h"

const Family uniform_family = {0};
