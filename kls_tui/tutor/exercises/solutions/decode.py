"""Exercise 1: from bits to a number.

Read the string as a whole number k in binary, most significant bit first. Then spread the
possible values of k evenly over the bounds: all zeros gives `low`, all ones gives `high`.

    >>> decode("0111", 0, 15)
    7.0
    >>> decode("10", -3, 3)
    1.0
"""


def decode(bits: str, low: float, high: float) -> float:
    """Return the number that `bits` stands for."""
    k = 0
    for bit in bits:
        k = 2 * k + int(bit)
    largest = (1 << len(bits)) - 1
    return low + k * (high - low) / largest
