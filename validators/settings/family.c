#include "validators/check.h"

const Family settings_family = {0};
