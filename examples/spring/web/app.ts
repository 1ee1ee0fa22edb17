interface Offer {
  name: string;
  cents: number;
}

async function showOffers(): Promise<void> {
  const offers: Offer[] = await (await fetch('/api/offers')).json();
  const items = offers.map(({ name, cents }) =>
    Object.assign(document.createElement('li'), { textContent: `${name}: $${(cents / 100).toFixed(2)}` }),
  );
  document.querySelector('#offers')?.replaceChildren(...items);
}

void showOffers();
