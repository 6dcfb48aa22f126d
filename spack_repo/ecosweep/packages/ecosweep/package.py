"""A recipe for Spack 1.0 or later. It has not been run; see docs/install.md."""

from spack.package import conflicts, depends_on, extends, license, variant, version, when  # noqa: A004
from spack_repo.builtin.build_systems.cmake import CMakePackage


class Ecosweep(CMakePackage):
    """Stability maps of population models: the long-run outcome over a grid of parameters."""

    license("GPL-3.0-or-later")

    # There is no archive to fetch: `spack dev-build` builds the source folder that it is run in.
    version("1.0.0")

    variant("python", default=True, description="The Python package, which pictures need")
    variant("sbml", default=True, description="Read SBML models")

    depends_on("c", type="build")
    depends_on("cmake@3.21:", type="build")
    depends_on("pkgconfig", type="build")
    depends_on("openmpi")
    depends_on("hdf5+mpi+hl")
    depends_on("gsl")
    depends_on("lapack")
    depends_on("libyaml")
    depends_on("utf8proc")
    depends_on("xxhash")
    depends_on("sbml", when="+sbml")

    with when("+python"):
        extends("python")
        depends_on("python@3.10:", type=("build", "run"))
        depends_on("py-h5netcdf", type="run")
        depends_on("py-matplotlib@3.6:", type="run")
        depends_on("py-pandas", type="run")
        depends_on("py-xarray", type="run")

    conflicts("platform=darwin", msg="ecosweep runs on Linux")

    def cmake_args(self) -> list[str]:
        arguments = [
            self.define("BUILD_TESTING", False),
            self.define_from_variant("ECOSWEEP_SBML", "sbml"),
        ]
        if self.spec.satisfies("+python"):
            packages = self.spec["python"].package.purelib
            arguments.append(self.define("ECOSWEEP_INSTALL_PYTHONDIR", packages))
        return arguments
