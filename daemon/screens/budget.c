#include "daemon/screens/budget.h"

#include "protocol/limits.h"

bool budget_has_room(const struct budget *budget, size_t used, size_t old, size_t wanted)
{
	if (wanted <= old)
		return true;
	return used - old + wanted <= LIMIT_SENDER_BYTES &&
	       budget->used - old + wanted <= budget->limit;
}

void budget_charge(struct budget *budget, size_t *used, size_t old, size_t wanted)
{
	*used = *used - old + wanted;
	budget->used = budget->used - old + wanted;
}
