#include "validators/check.h"

const Family waste_family = {0};
