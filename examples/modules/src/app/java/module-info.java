module app {
  requires greetings;
}
