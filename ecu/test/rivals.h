/* Other governors, for the instruction counts. They take the whole state, and have no supervisor.
 */
#ifndef RIVALS_H
#define RIVALS_H

#include "fleetgov_parts.h"

/* The paper's two, in plain C: with the C library's pow and exp, and over the whole horizon. */
real plain_prg(const fleetgov_problem *problem);
real plain_mnn(const fleetgov_model *model, const fleetgov_problem *problem);
/* The PRG's bisection on the library's own short predictions. */
real quick_prg(const fleetgov_problem *problem);

#endif
