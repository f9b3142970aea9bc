from benchmarks import mpi, mpi_commands, peers, reading, scale, start_up

if __name__ == "__main__":
    start_up.main()
    peers.main()
    scale.main()
    reading.main()
    mpi.main()
    mpi_commands.main()
