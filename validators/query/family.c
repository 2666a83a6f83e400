#include "validators/check.h"

const Family query_family = {0};
