package fibre

// ChooseAnew passes the cache by.
var ChooseAnew = choose
