from benchmarks import mpi, peers, scale

if __name__ == "__main__":
    peers.main()
    scale.main()
    mpi.main()
