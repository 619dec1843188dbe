#include "libcore/particles/process.h"

Status processes_act(const Process *processes, int count, const Mover *mover, const Move *move)
{
    if (!count)
        return STATUS_OK;
    REQUIRE(BACKEND_OF(mover->grid)->is_host, "%s does not run on a GPU", processes->name);
    const Tiling tiling = tiling_of(mover->grid);
    Status status = STATUS_OK;
#pragma omp parallel for schedule(dynamic)
    for (int t = 0; t < tiling.total; t++) {
        const ProcessTile here = {mover, move, t, tiling_place(&tiling, t)};
        for (const Process *process = processes; process < processes + count; process++)
            status_keep(&status, status_within(process->name, process->act(process->settings, &here)));
    }
    return status;
}
