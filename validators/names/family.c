#include "validators/check.h"

const Family names_family = {0};
