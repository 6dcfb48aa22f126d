# All that ecosweep needs, from conda-forge: to build, to compile models when they are run, and to
# draw. scripts/conda-install makes this environment and installs ecosweep into it.
name: ecosweep
channels:
  - conda-forge
  - nodefaults
dependencies:
  - c-compiler
  - cmake >=3.24
  - ninja
  - pkg-config
  - openmpi
  - hdf5 * mpi_openmpi*
  - gsl
  - openblas
  - libsbml
  - libutf8proc
  - xxhash
  - yaml
  - python >=3.10
  - h5netcdf
  - h5py
  - matplotlib-base >=3.6
  - pandas
  - xarray
