"""The surroundings of every whole-run test: its own folder, one kernel cache, MPI on loopback."""

import os

import pytest

pytest.register_assert_rewrite("support")

LOOPBACK_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_btl_tcp_if_include": "lo",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    # OpenMPI 5 reads its launcher's settings under other names.
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "PRTE_MCA_hwloc_default_binding_policy": "none",
}


@pytest.fixture(scope="session", autouse=True)
def _environment(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in LOOPBACK_MPI.items():
            patch.setenv(name, value)
        # Idle threads would spin on the cores that other tests need.
        patch.setenv("OMP_WAIT_POLICY", "passive")
        patch.setenv("OPENBLAS_NUM_THREADS", "1")
        for name in ("OMP_NUM_THREADS", "NO_COLOR", "COLUMNS"):
            patch.delenv(name, raising=False)
        cache = os.environ.get("ECOSWEEP_TEST_CACHE") or tmp_path_factory.mktemp("kernels")
        patch.setenv("ECOSWEEP_CACHE", str(cache))
        yield


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def _no_compiler(monkeypatch):
    """For small sweeps, on which the plain evaluator is done before a compiler would be."""
    monkeypatch.setenv("ECOSWEEP_VECTOR", "evaluator")
