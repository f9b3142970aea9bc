from congest_actors.scenarios.cli import main

main()
