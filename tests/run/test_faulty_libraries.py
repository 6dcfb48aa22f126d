"""Runs on libraries and file systems that behave as some clusters' do."""

from pathlib import Path

import h5py
import pytest
from running import enrichment_map, files_in, stored_count

from support import assert_same_data, ecosweep, execute, run_sweep

PLAIN = {"ECOSWEEP_VECTOR": "evaluator"}


@pytest.fixture(scope="module")
def faulty(tmp_path_factory):
    library = tmp_path_factory.mktemp("faulty") / "faulty.so"
    source = Path(__file__).with_name("faulty_libraries.c")
    execute(["mpicc", "-D_GNU_SOURCE", "-shared", "-fPIC", "-o", library, source])
    return {"LD_PRELOAD": library, **PLAIN}


def test_mpi_io_is_never_given_a_symbolic_link(faulty):
    whole = run_sweep(enrichment_map(3), env=PLAIN)
    Path("link.h5").symlink_to(run_sweep("result.yaml", output="real.h5", env=PLAIN))
    run_sweep("result.yaml", output="link.h5", ranks=2, env={**faulty, "REFUSE_LINKS": 1})
    assert_same_data("real.h5", whole)
    assert files_in() == ["link.h5", "real.h5", "result.h5", "result.yaml"]


def test_romio_takes_a_name_with_a_colon():
    path = run_sweep(
        enrichment_map(3), output="at 12:30.h5", env={**PLAIN, "OMPI_MCA_io": "^ompio"}
    )
    assert stored_count(path) == 9


def test_a_failed_read_ends_a_resumed_run_with_an_error(faulty):
    path = run_sweep(enrichment_map(5), env=PLAIN)
    with h5py.File(path, "r+") as file:
        file["outcome"][3] = 0
        offset = file["outcome"].id.get_offset()
    again = ("run", "result.yaml", "--resume")
    done = ecosweep(*again, env={**faulty, "FAIL_READS_AT": offset}, status=1)
    assert "cannot read result.h5: Input/output error" in done.stderr
    assert stored_count(path) == 20
    ecosweep(*again, env=PLAIN)
    assert stored_count(path) == 25
