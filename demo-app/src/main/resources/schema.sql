create table dish(name varchar(100) primary key, cents int not null);
create table orders(id bigint generated always as identity primary key);
create table line(
    id bigint generated always as identity primary key,
    order_id bigint not null references orders,
    dish varchar(100) not null references dish,
    cents int not null);
create table booking(table_number int primary key, guest varchar(100) not null);
create table enquiry(id bigint generated always as identity primary key, guest varchar(100) not null);
create table guestbook(guest varchar(100) primary key);
