insert into dish values ('Tiramisu', 650), ('Minestrone', 700), ('Margherita', 1100), ('Risotto', 1400);
