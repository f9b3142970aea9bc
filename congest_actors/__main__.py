"""`python -m congest_actors` is `congest`."""

from congest_actors.scenarios.cli import main

if __name__ == "__main__":
    main()
