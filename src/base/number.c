#include "base/number.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>

NumberText number_text(double value) {
    NumberText number;
    for (int digits = DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(number.text, sizeof number.text, "%.*g", digits, value);
        if (strtod(number.text, NULL) == value) {
            break;
        }
    }
    return number;
}
