from ledmat.commands.app import main

main()
