"""Sync objects: live, deleted and null ones, and the arguments of the waits."""

from calls import GL, MEMORY

CALLS = 1000
CONTEXTS = ["compat", "core", "es3", "webgl2"]


def fence(gl):
    return gl.returned("FenceSync", gl.mostly(GL.SYNC_GPU_COMMANDS_COMPLETE, [GL.SYNC_FENCE, 0]), gl.mostly(0, [1]))


def generate(gl):
    syncs = [gl.returned("FenceSync", GL.SYNC_GPU_COMMANDS_COMPLETE, 0) for _ in range(3)]

    def sync():
        return gl.mostly(gl.random.choice(syncs), [0], 0.95)

    actions = [
        lambda: gl.DeleteSync(gl.mostly(fence(gl), syncs, 0.6)),
        lambda: gl.ClientWaitSync(sync(), gl.mostly(0, [GL.SYNC_FLUSH_COMMANDS_BIT, 2, 3], 0.6), 0),
        lambda: gl.WaitSync(sync(), gl.mostly(0, [1]), gl.mostly(GL.TIMEOUT_IGNORED, [0, 1000])),
        lambda: gl.GetSynciv(sync(), gl.mostly(GL.SYNC_STATUS, [GL.OBJECT_TYPE, GL.SYNC_FLAGS, GL.SYNC_FENCE], 0.5),
                             gl.mostly(1, [0, -1]), None, MEMORY),
    ]
    for _ in range(30):
        gl.random.choice(actions)()
