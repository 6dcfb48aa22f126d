# shellcheck shell=bash
# How scripts/quickstart and scripts/conda-install end: with a map that shows that all works.

# first_map PROGRAM FOLDER
first_map() {
    # Both ranks stay on this machine, and start even as root, with one core or with no network.
    export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
    export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
    export OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_btl_vader_single_copy_mechanism=none
    export OMPI_MCA_oob_tcp_if_include=lo

    say "Running configs/enrichment.yaml on two ranks"
    mkdir -p "$2"
    mpirun -n 2 --bind-to none \
        "$1" run "${project:?}/configs/enrichment.yaml" -o "$2/enrichment.h5" --overwrite
}

# first_picture PROGRAM FOLDER
first_picture() {
    "$1" plot "$2/enrichment.h5" -o "$2/enrichment.png"
    say "The picture is $2/enrichment.png"
}
