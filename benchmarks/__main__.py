from benchmarks import mpi, mpi_commands, peers, reading, scale

if __name__ == "__main__":
    peers.main()
    scale.main()
    reading.main()
    mpi.main()
    mpi_commands.main()
