"""What a second process compiles must be what a run then calls."""

from fem.assembly import kernel


def test_empty_tables_have_the_types_of_a_member(si_beam):
    si_beam.with_values({"mesh.size": 250}).run()
    kernel.assemble_nothing()
    assert len(kernel._kernel.signatures) == 1
