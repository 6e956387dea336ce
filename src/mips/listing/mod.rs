//! Listings as `objdump -h -z -s -d -t` prints them, which are the programs that SyncSim loads.

mod read;
mod write;
