# SPDX-License-Identifier: GPL-2.0 OR MIT
# Julia's randn!, over each generator of its standard library. measure.py describes the protocol.

using Mmap, Random

const subjects = [(job, T, name, rng)
                  for (job, T) in (("f32", Float32), ("f64", Float64))
                  for (name, rng) in (("default", Random.default_rng()), ("Xoshiro", Xoshiro(1)),
                                      ("MersenneTwister", MersenneTwister(1)))]
const rooms = Dict{Int,Vector{UInt8}}()

function room_for(bytes)
    get!(rooms, bytes) do
        room = Mmap.mmap(Vector{UInt8}, bytes; shared = false)
        Mmap.madvise!(room, Mmap.MADV_HUGEPAGE)
        room
    end
end

function nanoseconds(clock)
    now = Ref{NTuple{2,Clong}}()
    @ccall clock_gettime(clock::Cint, now::Ptr{Cvoid})::Cint
    now[][1] * 10^9 + now[][2]
end

function time_calls(rng, out, calls, clock)
    start = nanoseconds(clock)
    for _ in 1:calls
        randn!(rng, out)
    end
    nanoseconds(clock) - start
end

for (job, _, name, _) in subjects
    println("$job $job-array\tJulia ($name)")
end
println("\nJulia $VERSION")
flush(stdout)
for request in eachline(stdin)
    index, bytes, count, calls, clock = parse.(Int, split(request))
    _, T, _, rng = subjects[index+1]
    out = unsafe_wrap(Array, Ptr{T}(pointer(room_for(bytes))), count)
    println(time_calls(rng, out, calls, clock))
    flush(stdout)
end
