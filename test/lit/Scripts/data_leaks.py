"""The search finds the one value in 2^64, or in more, for which a program leaks."""
from tool import as_json

PROGRAM = """secrecy #hi < () #lo < (#hi) end
stype signature data key = [0..255; 8] data book = [0..999; 400] end
proc signature
  proc Main provide (x : 1[#hi]) using (h : {} * 1[#hi, #lo], o : bool -o 1[#lo]) =
    a = receive h; send {} to o; stop
end exec Main"""


def secrets(sort, test):
    found = as_json("leaks", "-", text=PROGRAM.format(sort, test))
    assert found["result"] == "leak", test
    return [run["inputs"]["h"][0] for run in found["runs"]]


assert "918273645" in secrets("int", "a == 918273645")
assert "118456" in secrets("int", "a + 5000 == 123456")
assert "41152263" in secrets("int", "a * 3 == 123456789")
assert "[4,7,1,1,200,9,9,31]" in secrets("key", "a == [4, 7, 1, 1, 200, 9, 9, 31]")
assert any(word.startswith("[222,173,190,239,") for word in
           secrets("key", "a[0] == 222 && a[1] == 173 && a[2] == 190 && a[3] == 239"))

# The two secrets of a witness differ only where they must.
left, right = (word.strip("[]").split(",") for word in secrets("key", "a[5] > 100"))
assert [i for i in range(8) if left[i] != right[i]] == [5], (left, right)

# A long computation does not use up the search.
assert secrets("book", "sum([sum([y == z for z in a]) for y in a]) % 3 == 0")
