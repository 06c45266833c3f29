
# Number fields downloaded from the LMFDB.

# The columns:
#    [Label, Class group, Regulator]

Rx,x = polynomial_ring(QQ)
columns = ["label", "class_group", "regulator"]
data = [
["2.0.23.1", [3], 1.0],
["2.0.84.1", [2, 2], nothing]
]

function labels()
    return [entry[1] for entry in data]
end
