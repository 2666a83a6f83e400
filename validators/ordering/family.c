#include "validators/check.h"

const Family ordering_family = {0};
