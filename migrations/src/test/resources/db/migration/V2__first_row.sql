INSERT INTO application_rows VALUES (7);
