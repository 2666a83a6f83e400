#include "validators/check.h"

const Family buffer_family = {0};
