databaseChangeLog:
  - changeSet:
      id: orders-h2
      author: shop
      dbms: h2
      changes:
        - sqlFile:
            path: db/migration/h2/V1__orders.sql
  - changeSet:
      id: orders-postgresql
      author: shop
      dbms: postgresql
      changes:
        - sqlFile:
            path: db/migration/postgresql/V1__orders.sql
  - changeSet:
      id: orders-mariadb
      author: shop
      dbms: mariadb
      changes:
        - sqlFile:
            path: db/migration/mariadb/V1__orders.sql
  - changeSet:
      id: orders-mysql
      author: shop
      dbms: mysql
      changes:
        - sqlFile:
            path: db/migration/mysql/V1__orders.sql
