#include "validators/check.h"

const Family contents_family = {0};
