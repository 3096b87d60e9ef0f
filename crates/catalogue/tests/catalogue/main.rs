mod materials;
mod members;
mod names;
mod table;
