from ledmat.shell.app import main

main()
