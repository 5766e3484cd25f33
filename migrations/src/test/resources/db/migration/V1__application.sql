CREATE TABLE application_rows (id INT PRIMARY KEY);
