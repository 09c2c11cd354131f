# The filter's tests.
