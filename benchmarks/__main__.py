from benchmarks import mpi, mpi_commands, peers, scale

if __name__ == "__main__":
    peers.main()
    scale.main()
    mpi.main()
    mpi_commands.main()
