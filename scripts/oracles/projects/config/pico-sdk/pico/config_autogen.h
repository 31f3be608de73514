// CMake writes this header for a board. The defaults need nothing in it.
