async function greet(heading: HTMLElement): Promise<void> {
  const response = await fetch('/api/greeting');
  heading.textContent = await response.text();
}

document.querySelectorAll('h1').forEach(greet);
