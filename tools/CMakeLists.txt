# The brzo command.
