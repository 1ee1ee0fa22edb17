module greetings {
  exports greetings;
}
