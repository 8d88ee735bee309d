"""The compiled code of each hinge law, in a file of its own. `hinge_updates` chooses among them.

`oil`, `rubber` and `slider` are those of devices, which the package `devices` solves. They keep
their values in the table of `device_state`.
`surface` is that of a coupled hinge, which `coupled_hinges` solves. Each other file has the same
three functions of one column of the hinge table. `side` is 0 for the positive sense and 1 for the
negative, which is mirrored: its forces and moves are positive too.

    update(table, hinge, side, trial, stiffness)   The plastic move, the force and the tangent.
    bounds(table, hinge)                           The forces between which the hinge is rigid.
    commit(table, hinge, side, reached)            Keeps what the law needs of a finished step.

`update` is called many times in a step, and must not change the table. `commit` is called after
each step in which the hinge moved, with the plastic deformation that it `reached`. `bounds` is
called after `commit` and, for a gradual law, after every other step too.
"""
